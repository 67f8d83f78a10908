/** What the searches share: slices of work and the best solution so far. */
@NullMarked
package org.orthant.internal.bilinear.search;

import org.jspecify.annotations.NullMarked;
