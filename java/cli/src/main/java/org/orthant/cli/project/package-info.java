/** The command {@code project}. */
@NullMarked
package org.orthant.cli.project;

import org.jspecify.annotations.NullMarked;
