/** Fits a fault's extent and its correction from the steps on both sides of it. Internal. */
package io.lrss.export.fit;
