/**
 * A network's sliding window: which sensors and readings go into each solve, and what comes out of
 * it. Internal.
 */
package io.lrss.network.window;
