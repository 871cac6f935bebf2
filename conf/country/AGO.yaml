# Written by envyvax.inputs.generate_countries.
code: "AGO"
name: "Angola"
aliases: ["AO"]
source: "United Nations, Department of Economic and Social Affairs, Population Division: World Population Prospects 2022, estimates for 2021 (CC BY 3.0 IGO)"
rounded_to: 1000
people: {"0-4": 5983000, "5-9": 5201000, "10-14": 4404000, "15-19": 3586000, "20-24": 2933000, "25-29": 2537000, "30-34": 2213000, "35-39": 1838000, "40-44": 1467000, "45-49": 1163000, "50-54": 946000, "55-59": 765000, "60-64": 573000, "65-69": 391000, "70-74": 244000, "75-79": 149000, "80-84": 77000, "85-89": 27000, "90-94": 6000, "95-99": 1000, "100+": 0}
