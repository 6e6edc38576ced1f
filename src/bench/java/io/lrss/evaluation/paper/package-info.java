/** Internal. The synthetic experiments of the GL-LRSS paper: data, scores, tables and plots. */
package io.lrss.evaluation.paper;
