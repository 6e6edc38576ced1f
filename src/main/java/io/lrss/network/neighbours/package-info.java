/** Which sensors are near which, and the regression of one on the others. */
package io.lrss.network.neighbours;
