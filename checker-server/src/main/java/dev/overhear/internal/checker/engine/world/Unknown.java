package dev.overhear.internal.checker.engine.world;

/** The third truth value, and the value of whatever cannot be computed. */
public record Unknown(String reason) {}
