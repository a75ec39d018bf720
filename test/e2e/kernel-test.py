"""Jupyter's own tests of a kernel. Those of streams, the pager and history skip, as the kernel uses none."""

import unittest

import jupyter_kernel_test as jkt


class Kernel(jkt.KernelTests):
    kernel_name = "ealgebra"
    language_name = "ealgebra"
    file_extension = ".ea"
    completion_samples = [{"text": "%asse", "matches": ["%assert"]}]
    complete_code_samples = ["1 + 1", "program skip endprogram"]
    incomplete_code_samples = ["1 +", "program\n  skip"]
    invalid_code_samples = ["1 + )"]
    code_generate_error = "%assert 1 = 2"
    code_execute_result = [{"code": "6 * 7", "result": "42"}]
    code_display_data = [{"code": "vocabulary function x = 1 endvocabulary\n%state", "mime": "text/html"}]
    code_inspect_sample = "choose"


class Welcome(jkt.IopubWelcomeTests):
    kernel_name = "ealgebra"
    support_iopub_welcome = True


if __name__ == "__main__":
    unittest.main(verbosity=2)
