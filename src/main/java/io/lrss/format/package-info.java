/** What messages and files have in common: how numbers, times and names are spelled. Internal. */
package io.lrss.format;
