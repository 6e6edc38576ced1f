/** The few hot numerical kernels. Internal. */
package io.lrss.linalg;
