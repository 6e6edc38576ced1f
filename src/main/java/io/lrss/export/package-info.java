/**
 * Turns the job's outputs into a quality-controlled data set. Internal.
 *
 * <p>The denoised steps go into a {@code RowStore} as they were flagged live, and {@code LookBack}
 * then revises the rows around each incident. A CSV file and PostgreSQL differ only in the store.
 */
package io.lrss.export;
