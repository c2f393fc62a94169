import os
import sysconfig

# nbgrader calls a program that is installed beside it, and needs to find it.
os.environ["PATH"] += os.pathsep + sysconfig.get_path("scripts")
# Your own lessons are marked from the course's copy of them.
os.environ["GROWTHLAB_LESSONS"] = os.path.join(os.path.dirname(__file__), "lesson-source")

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "growthlab"
c.ClearSolutions.code_stub = {"python": "# Your code here"}
c.Execute.timeout = 120

# Find each student's work whatever its file is called, and export no 0 without a reason.
c.Autograde.pre_convert_hook = "growthlab.course.grading.plugins.give_the_right_name"
c.Autograde.sanitize_preprocessors.prepend(["growthlab.course.grading.plugins.FindTheWork"])
c.ExportApp.plugin_class = "growthlab.course.grading.plugins.Export"
