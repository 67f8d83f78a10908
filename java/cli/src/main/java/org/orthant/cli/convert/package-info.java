/** The command {@code convert}. */
@NullMarked
package org.orthant.cli.convert;

import org.jspecify.annotations.NullMarked;
