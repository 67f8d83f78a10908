/** The methods that visit every scenario: the equivalent and nested Benders. */
@NullMarked
package org.orthant.internal.qlp.baseline;

import org.jspecify.annotations.NullMarked;
