/** The export to PostgreSQL. Internal, and no part of the job jar. */
package io.lrss.export.postgres;
