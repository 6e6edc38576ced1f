package io.lrss.network;

/**
 * Why a sensor that does send has no value in a step.
 *
 * @param detail for people, to follow the sensor's name: "sends readings that are rejected as late"
 */
public record Refusal(Rejection.Reason reason, String detail) {}
