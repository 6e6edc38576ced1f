/**
 * The live page and the report: output messages go into a bounded {@code History}, whose answers a
 * server sends or a report embeds. Internal.
 */
package io.lrss.web;
