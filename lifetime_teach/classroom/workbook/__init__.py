"""The course and its file, a student's working folder, and JupyterLab started on that folder."""
