package io.lrss.format.message;

/** Reads one message format. */
interface Parser {
  /**
   * Adds the values of one record to the batch.
   *
   * @throws BadMessage if any part of the record cannot be used
   */
  void parse(byte[] value, Envelope envelope, Batch batch);
}
