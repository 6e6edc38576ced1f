/** Internal. Clusters of sensors and of time steps, and how well they agree with known labels. */
package io.lrss.evaluation.clustering;
