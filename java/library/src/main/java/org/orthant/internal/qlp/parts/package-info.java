/** Splits a game into parts that share no row, and plays the parts' strategies as one. */
@NullMarked
package org.orthant.internal.qlp.parts;

import org.jspecify.annotations.NullMarked;
