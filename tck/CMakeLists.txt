# The runner of openCypher's Technology Compatibility Kit.
