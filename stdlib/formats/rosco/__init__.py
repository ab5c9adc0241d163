"""The files of NREL's reference controller, ROSCO."""
