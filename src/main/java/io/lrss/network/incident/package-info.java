/**
 * The log of open incidents, which makes every alert and fault message, and the budget of false
 * alarms.
 */
package io.lrss.network.incident;
