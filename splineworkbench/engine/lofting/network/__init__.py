"""A loft with guides or shaped ends: first a function of u and v, and then a B-spline.

`meetings` finds where guides meet sections. `profiles` gives the sections one u, and `rails` the
guides one v. `sweeping`, or without guides `ends`, fills in between, and `gridding` fits that.
"""
