/** The tables and the progress of an evaluation. Internal. */
package io.lrss.evaluation.report;
