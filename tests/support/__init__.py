"""What the tests share: a recording session, and each area's makers of inputs."""
