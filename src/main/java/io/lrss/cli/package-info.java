/** The commands, one class each. Internal. */
package io.lrss.cli;
