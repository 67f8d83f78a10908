package org.orthant.internal.qlp.dynamic.value;

/** A move of the adversary, as the values of its block, and the position that it leads to. */
public record Reply(double[] move, Position target) {}
