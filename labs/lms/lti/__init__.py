"""LTI 1.3, on pylti1p3next.

That library and its cryptography take 8 MB in each process, and many sites have no LMS. So the
modules that import it are themselves imported only by the view or task that needs them.
"""
