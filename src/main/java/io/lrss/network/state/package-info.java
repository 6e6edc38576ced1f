/**
 * The stored form of a network: sections with named fields, and the readers of released formats.
 */
package io.lrss.network.state;
