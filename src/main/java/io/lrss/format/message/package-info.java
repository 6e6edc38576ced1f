/** Kafka records to readings, in five formats, and results to JSON. Internal. */
package io.lrss.format.message;
