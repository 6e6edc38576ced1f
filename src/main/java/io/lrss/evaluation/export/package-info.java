/** Measures the export's flags and corrections on planted faults. Internal. */
package io.lrss.evaluation.export;
