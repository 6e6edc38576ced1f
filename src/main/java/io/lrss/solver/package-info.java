/**
 * GL-LRSS on one window: learns a graph of the sensors and a low-rank denoised signal together.
 * Start at {@link io.lrss.solver.GlLrss}. This is the one package meant for use as a library.
 */
package io.lrss.solver;
