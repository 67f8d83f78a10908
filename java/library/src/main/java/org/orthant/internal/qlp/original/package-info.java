/** LPs over the model as it was read, which owe nothing to presolve or scaling. */
@NullMarked
package org.orthant.internal.qlp.original;

import org.jspecify.annotations.NullMarked;
