"""The "blades" model: elements on each flexible blade, on a flexible shaft and tower. The last axis is the run."""
