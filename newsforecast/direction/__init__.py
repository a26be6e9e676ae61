"""Will the next survey of GDP expectations be higher than the last?"""
