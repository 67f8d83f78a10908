/** The LPs of a game's nodes, with their cuts and the scenarios behind them. */
@NullMarked
package org.orthant.internal.qlp.stage;

import org.jspecify.annotations.NullMarked;
