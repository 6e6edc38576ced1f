/** Internal. GL-LRSS as its paper solves it, and the methods that it is compared with. */
package io.lrss.evaluation.methods;
