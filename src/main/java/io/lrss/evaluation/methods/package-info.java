/**
 * The methods that lrss is compared with. The paper's rivals are under {@code src/bench}; here is
 * the algebra that the trials of {@code lrss evaluate} share with them. Internal.
 */
package io.lrss.evaluation.methods;
