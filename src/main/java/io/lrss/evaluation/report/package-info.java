/** Internal. The tables and SVG figures in which experiments give their results. */
package io.lrss.evaluation.report;
