/** Every setting, declared once and read from flags, variables and a YAML file. Internal. */
package io.lrss.settings;
