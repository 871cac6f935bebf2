# Written by envyvax.inputs.generate_countries.
code: "GAB"
name: "Gabon"
aliases: ["GA"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 307000, "5-9": 293000, "10-14": 253000, "15-19": 215000, "20-24": 194000, "25-29": 192000, "30-34": 187000, "35-39": 167000, "40-44": 138000, "45-49": 108000, "50-54": 84000, "55-59": 64000, "60-64": 48000, "65-69": 36000, "70-74": 25000, "75-79": 16000, "80-84": 9000, "85-89": 4000, "90-94": 1000, "95-99": 0, "100+": 0}
