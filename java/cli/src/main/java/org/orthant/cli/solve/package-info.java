/** The commands {@code solve}, {@code play} and {@code check}. */
@NullMarked
package org.orthant.cli.solve;

import org.jspecify.annotations.NullMarked;
