/** Makes each output value: denoised, filled, and flagged. */
package io.lrss.network.denoise;
