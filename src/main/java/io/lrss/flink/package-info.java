/** The Flink job: its dataflow, its thin operators and their state. Internal. */
package io.lrss.flink;
