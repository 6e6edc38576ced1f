/** How well the stream removes noise and fills gaps, beside simpler methods. Internal. */
package io.lrss.evaluation.denoising;
