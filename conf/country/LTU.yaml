# Written by envyvax.inputs.generate_countries.
code: "LTU"
name: "Lithuania"
aliases: ["LT"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 140000, "5-9": 146000, "10-14": 137000, "15-19": 127000, "20-24": 145000, "25-29": 173000, "30-34": 189000, "35-39": 177000, "40-44": 171000, "45-49": 189000, "50-54": 203000, "55-59": 209000, "60-64": 208000, "65-69": 160000, "70-74": 133000, "75-79": 109000, "80-84": 91000, "85-89": 53000, "90-94": 23000, "95-99": 5000, "100+": 1000}
