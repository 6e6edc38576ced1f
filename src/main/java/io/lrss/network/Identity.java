package io.lrss.network;

/**
 * What a message says about whose a value is, beside the sensor's name. Only the network's own
 * history can turn it into a name, so it goes with the reading as far as assembly. A part that does
 * not apply is empty.
 *
 * @param tidyName the name without stray blanks or a row's id, and with one spelling of each accent
 * @param device an exact id of a device whose name others may have too
 * @param alias what stays the same for this sensor while its name changes or is left out
 * @param definesAlias whether the alias stands for this name from now on, and not for its first
 */
public record Identity(String tidyName, String device, String alias, boolean definesAlias) {
  /** The name says it all. */
  public static final Identity NONE = new Identity("", "", "", false);
}
