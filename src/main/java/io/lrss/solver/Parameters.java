package io.lrss.solver;

/**
 * The weights that a window was solved with, whether given or chosen from the data.
 *
 * @param alpha weight of smoothness on the graph
 * @param beta weight of |L|², which spreads the weight over more edges
 * @param gamma weight of the nuclear norm, in the unit of a typical sensor
 * @param noise standard deviation of a typical sensor's noise, in its unit
 * @param refit whether the kept components were fitted again without the nuclear norm
 */
public record Parameters(double alpha, double beta, double gamma, double noise, boolean refit) {}
