/** One network through time: readings in, results out, with no clock of its own. Internal. */
package io.lrss.network;
