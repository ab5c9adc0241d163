"""The turbine files of IEA Wind's windIO ontology."""
