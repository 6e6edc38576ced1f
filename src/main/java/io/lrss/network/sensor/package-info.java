/**
 * The table of a network's sensors, their readings in the window, and the events of their lives.
 */
package io.lrss.network.sensor;
