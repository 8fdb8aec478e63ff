"""The lessons on their way to a student: the working folder, and JupyterLab started in it."""
