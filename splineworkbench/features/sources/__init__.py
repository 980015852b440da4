"""What a feature is made from: how it refers to that, stores the reference, and finds it again.

`references` says what a reference is. `stored_*` keep references in the document, with what is
needed to recognise their targets. `finding_*` look for those targets at each recompute.
"""
