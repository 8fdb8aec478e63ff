"""Problem sheets and mock exams to print, made from the practice problems of a course."""
