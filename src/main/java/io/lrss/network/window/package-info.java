/** Takes a network through each step: screen, find faults, solve, find changes, write. */
package io.lrss.network.window;
