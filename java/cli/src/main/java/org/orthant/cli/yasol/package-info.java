/** The command {@code yasol}. */
@NullMarked
package org.orthant.cli.yasol;

import org.jspecify.annotations.NullMarked;
