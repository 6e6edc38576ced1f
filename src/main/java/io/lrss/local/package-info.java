/** The broker and the cluster inside one process, and the folder they resume from. Internal. */
package io.lrss.local;
