/** The command {@code game}. */
@NullMarked
package org.orthant.cli.game;

import org.jspecify.annotations.NullMarked;
