/** Games with a polyhedral adversary, an integer first move or uncertain coefficients. */
@NullMarked
package org.orthant.internal.qlp.robust;

import org.jspecify.annotations.NullMarked;
