"""PROPID's rotor model, its airfoils and its inverse design.

Reference: M. S. Selig and J. L. Tangler (1994), A Multipoint Inverse Design Method for Horizontal Axis Wind Turbines,
AWEA Windpower '94. The equations are those that reproduce the results of PROPID 5.4.
"""
