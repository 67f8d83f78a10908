/**
 * Verifies what any method claims about a QLP, on the model as it was read. Start at {@link
 * org.orthant.internal.qlp.verify.VerifiedBounds}.
 */
@NullMarked
package org.orthant.internal.qlp.verify;

import org.jspecify.annotations.NullMarked;
