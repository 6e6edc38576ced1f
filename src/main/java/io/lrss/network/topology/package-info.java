/** Finds changes of topology. */
package io.lrss.network.topology;
