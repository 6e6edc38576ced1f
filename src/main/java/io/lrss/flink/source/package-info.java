/** Reads the readings topic in time order, and says when nothing more is waiting. Internal. */
package io.lrss.flink.source;
