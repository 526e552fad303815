"""Pictures of a scheme: where its points stand, how its arrows run, and the drawing."""
