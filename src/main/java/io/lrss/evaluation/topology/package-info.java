/** How well topology alerts find changes that were put into real readings. Internal. */
package io.lrss.evaluation.topology;
