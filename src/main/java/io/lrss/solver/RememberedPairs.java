package io.lrss.solver;

/**
 * Pairs of rows, each with two running means.
 *
 * @param distances the squared distance between its denoised changes, where a typical sensor's have
 *     norm 1. This is what the objective has.
 * @param correlations the same pairs with the correlation of their readings' changes. Sensors that
 *     are joined grow alike, so only the readings can tell a relation from chance.
 */
record RememberedPairs(Graph distances, Graph correlations) {}
