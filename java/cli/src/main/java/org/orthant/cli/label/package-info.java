/** The command {@code label}. */
@NullMarked
package org.orthant.cli.label;

import org.jspecify.annotations.NullMarked;
