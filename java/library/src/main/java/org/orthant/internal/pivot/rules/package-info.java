/** The classical pivot rules. */
@NullMarked
package org.orthant.internal.pivot.rules;

import org.jspecify.annotations.NullMarked;
